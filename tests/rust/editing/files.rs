//! Settings for one drawing among several.

use nestling::{DrawingUnit, FileSettings, InputFile, JobSettings, Reading, Role};

fn read(own: &[(&str, FileSettings)]) -> Reading {
    let text = r##"<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 99 99" fill="none">
        <rect width="10" height="20" stroke="#000"/><rect x="30" width="5" height="6" stroke="#f00"/></svg>"##;
    let mut settings = JobSettings::default();
    settings.drawing_units = Some(DrawingUnit::Millimetres);
    settings.layers.insert("#FF0000".into(), Role::Ignore);
    settings.files.extend(own.iter().map(|(name, own)| (name.to_string(), own.clone())));
    nestling::read(&[InputFile::new("a.svg", text), InputFile::new("b.svg", text)], &settings).unwrap()
}

fn with_role(key: &str, role: Role) -> FileSettings {
    let mut own = FileSettings::default();
    own.layers.insert(key.into(), role);
    own
}

#[test]
fn unit_and_roles_hold_for_their_file_alone() {
    let mut own = with_role("#ff0000", Role::Cut);
    own.drawing_units = Some(DrawingUnit::Centimetres);
    let reading = read(&[("b.svg", own)]);
    let mut areas: Vec<_> = reading.job.parts.iter().map(|part| part.net_area().round()).collect();
    areas[1..].sort_by(f64::total_cmp);
    assert_eq!(areas, [200.0, 3000.0, 20000.0]);
    assert_eq!(reading.part_files, ["a.svg", "b.svg", "b.svg"]);
}

#[test]
fn settings_without_effect_get_a_notice() {
    let reading = read(&[("a.svg", with_role("score", Role::Engrave)), ("c.svg", FileSettings::default())]);
    let notices: Vec<_> = reading.notices.iter().map(ToString::to_string).collect();
    assert!(notices.iter().any(|text| text.starts_with("a.svg: it has no layer or colour \"score\"")), "{notices:?}");
    assert!(notices.iter().any(|text| text.starts_with("there is no file \"c.svg\"")), "{notices:?}");
}
