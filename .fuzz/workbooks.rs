//! Puts XML into a workbook. Changing a ZIP's own bytes would hardly get past its checksums.

use std::io::{Cursor, Write};

use zip::write::SimpleFileOptions;
use zip::{CompressionMethod, ZipWriter};

const RELATIONS: &str = "http://schemas.openxmlformats.org/officeDocument/2006/relationships";

/// As the content of an ODS if it looks like that, and else as the worksheet of an XLSX.
pub fn around(xml: &[u8]) -> Vec<u8> {
    let relation = |kind: &str, target: &str| {
        format!(r#"<Relationships><Relationship Id="r" Type="{RELATIONS}/{kind}" Target="{target}"/></Relationships>"#)
    };
    let (name, others) = if xml.starts_with(b"<office") {
        let kind = ("mimetype", "application/vnd.oasis.opendocument.spreadsheet".into());
        ("content.xml", vec![kind, ("META-INF/manifest.xml", "<manifest/>".into())])
    } else {
        let book =
            format!(r#"<workbook xmlns:r="{RELATIONS}"><sheets><sheet name="Order" r:id="r"/></sheets></workbook>"#);
        let others = vec![
            ("[Content_Types].xml", "<Types/>".into()),
            ("_rels/.rels", relation("officeDocument", "xl/workbook.xml")),
            ("xl/workbook.xml", book),
            ("xl/_rels/workbook.xml.rels", relation("worksheet", "worksheets/1.xml")),
        ];
        ("xl/worksheets/1.xml", others)
    };
    let mut zip = ZipWriter::new(Cursor::new(Vec::new()));
    for (name, content) in others.iter().map(|(name, text)| (*name, text.as_bytes())).chain([(name, xml)]) {
        zip.start_file(name, SimpleFileOptions::default().compression_method(CompressionMethod::Stored)).unwrap();
        zip.write_all(content).unwrap();
    }
    zip.finish().unwrap().into_inner()
}
