<worksheet><sheetData>
<row r="1"><c r="A1" t="inlineStr"><is><t>Length</t></is></c><c t="inlineStr"><is><t>Width</t></is></c><c t="inlineStr"><is><t>Quantity</t></is></c></row>
<row r="2"><c r="A2"><v>90.5</v></c><c><f>A2/2</f><v>45.25</v></c><c><v>2</v></c></row>
<row r="3"><c r="A3"><v>70</v></c><c t="str"><v>1 1/2 in</v></c></row>
</sheetData><mergeCells><mergeCell ref="C2:C3"/></mergeCells></worksheet>
