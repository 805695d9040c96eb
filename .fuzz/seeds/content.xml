<office:document-content xmlns:office="o" xmlns:table="t" xmlns:text="x"><office:body><office:spreadsheet><table:table table:name="Order">
<table:table-row><table:table-cell office:value-type="string"><text:p>Length</text:p></table:table-cell><table:table-cell office:value-type="string"><text:p>Width<text:s text:c="2"/></text:p></table:table-cell></table:table-row>
<table:table-row table:number-rows-repeated="2"><table:table-cell office:value-type="float" office:value="90" table:number-columns-repeated="2" table:number-rows-spanned="1"/></table:table-row>
</table:table></office:spreadsheet></office:body></office:document-content>
