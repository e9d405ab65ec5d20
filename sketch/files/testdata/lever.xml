<?xml version='1.0' encoding='utf-8'?>
<Document SchemaVersion="4">
<Objects>
<Object type="Sketcher::SketchObject" name="Sketch"/>
<Object type="Sketcher::SketchObject" name="Other"/>
<Object type="PartDesign::Pad" name="Pad"/>
<Object type="Spreadsheet::Sheet" name="Sheet"/>
<Object type="App::VarSet" name="Vars"/>
</Objects>
<ObjectData>
<Object name="Sketch"><Properties>
<Property name="Label"><String value="Hebel groß"/></Property>
<Property name="Placement"><PropertyPlacement Px="100" Py="0" Pz="7" Q0="0" Q1="0" Q2="0" Q3="1"/></Property>
<Property name="Geometry"><GeometryList>
<Geometry type="Part::GeomLineSegment"><Construction value="0"/><LineSegment StartX="0" StartY="0" EndX="40" EndY="0"/></Geometry>
<Geometry type="Part::GeomArcOfCircle"><Construction value="0"/><ArcOfCircle CenterX="40" CenterY="10" NormalZ="-1" AngleXU="0" Radius="10" StartAngle="3.141592653589793" EndAngle="4.71238898038469"/></Geometry>
<Geometry type="Part::GeomLineSegment"><Construction value="0"/><LineSegment StartX="50" StartY="10" EndX="50" EndY="30"/></Geometry>
<Geometry type="Part::GeomCircle"><Construction value="0"/><Circle CenterX="20" CenterY="15" NormalZ="1" Radius="4"/></Geometry>
<Geometry type="Part::GeomEllipse"><Construction value="0"/><Ellipse CenterX="100" CenterY="0" NormalZ="1" MajorRadius="5" MinorRadius="3" AngleXU="0"/></Geometry>
<Geometry type="Part::GeomLineSegment"><Construction value="1"/><LineSegment StartX="105" StartY="0" EndX="95" EndY="0"/></Geometry>
<Geometry type="Part::GeomLineSegment"><Construction value="1"/><LineSegment StartX="100" StartY="3" EndX="100" EndY="-3"/></Geometry>
<Geometry type="Part::GeomPoint"><Construction value="1"/><GeomPoint X="104" Y="0"/></Geometry>
<Geometry type="Part::GeomPoint"><Construction value="1"/><GeomPoint X="96" Y="0"/></Geometry>
<Geometry type="Part::GeomCircle"><Construction value="1"/><Circle CenterX="50" CenterY="30" NormalZ="1" Radius="1"/></Geometry>
<Geometry type="Part::GeomCircle"><Construction value="1"/><Circle CenterX="50" CenterY="40" NormalZ="1" Radius="1"/></Geometry>
<Geometry type="Part::GeomCircle"><Construction value="1"/><Circle CenterX="30" CenterY="45" NormalZ="1" Radius="1"/></Geometry>
<Geometry type="Part::GeomBSplineCurve"><Construction value="0"/><BSplineCurve Degree="2" IsPeriodic="0"><Pole X="50" Y="30" Weight="1"/><Pole X="50" Y="40" Weight="1"/><Pole X="30" Y="45" Weight="1"/><Knot Value="0" Mult="3"/><Knot Value="1" Mult="3"/></BSplineCurve></Geometry>
<Geometry type="Part::GeomLineSegment"><Construction value="0"/><LineSegment StartX="0" StartY="60" EndX="10" EndY="60"/></Geometry>
<Geometry type="Part::GeomArcOfParabola"><Construction value="0"/><ArcOfParabola CenterX="0" CenterY="80" NormalZ="1" Focal="2" AngleXU="0" StartAngle="-4" EndAngle="8"/></Geometry>
</GeometryList></Property>
<Property name="Constraints"><ConstraintList>
<Constrain Type="1" Value="0" First="0" FirstPos="1" Second="-1" SecondPos="1" Third="-2000" ThirdPos="0"/>
<Constrain Type="2" Value="0" First="0" FirstPos="0" Second="-2000" SecondPos="0" Third="-2000" ThirdPos="0"/>
<Constrain Type="6" Value="40" First="0" FirstPos="0" Second="-2000" SecondPos="0" Third="-2000" ThirdPos="0" Name="width"/>
<Constrain Type="5" Value="0" First="0" FirstPos="2" Second="1" SecondPos="1" Third="-2000" ThirdPos="0"/>
<Constrain Type="11" Value="10" First="1" FirstPos="0" Second="-2000" SecondPos="0" Third="-2000" ThirdPos="0"/>
<Constrain Type="5" Value="0" First="1" FirstPos="2" Second="2" SecondPos="1" Third="-2000" ThirdPos="0"/>
<Constrain Type="9" Value="-1.5707963267948966" First="0" FirstPos="1" Second="2" SecondPos="2" Third="-2000" ThirdPos="0"/>
<Constrain Type="8" Value="20" First="2" FirstPos="0" Second="-2000" SecondPos="0" Third="-2000" ThirdPos="0"/>
<Constrain Type="1" Value="0" First="3" FirstPos="3" Second="-3" SecondPos="3" Third="-2000" ThirdPos="0"/>
<Constrain Type="18" Value="8" First="3" FirstPos="0" Second="-2000" SecondPos="0" Third="-2000" ThirdPos="0"/>
<Constrain Type="7" Value="-50" First="2" FirstPos="2" Second="0" SecondPos="1" Third="-2000" ThirdPos="0" IsDriving="0" Name="span"/>
<Constrain Type="15" Value="0" First="5" FirstPos="0" Second="4" SecondPos="0" Third="-2000" ThirdPos="0" InternalAlignmentType="1"/>
<Constrain Type="15" Value="0" First="6" FirstPos="0" Second="4" SecondPos="0" Third="-2000" ThirdPos="0" InternalAlignmentType="2"/>
<Constrain Type="15" Value="0" First="7" FirstPos="1" Second="4" SecondPos="0" Third="-2000" ThirdPos="0" InternalAlignmentType="3"/>
<Constrain Type="15" Value="0" First="8" FirstPos="1" Second="4" SecondPos="0" Third="-2000" ThirdPos="0" InternalAlignmentType="4"/>
<Constrain Type="6" Value="10" First="5" FirstPos="0" Second="-2000" SecondPos="0" Third="-2000" ThirdPos="0"/>
<Constrain Type="2" Value="0" First="5" FirstPos="0" Second="-2000" SecondPos="0" Third="-2000" ThirdPos="0"/>
<Constrain Type="7" Value="100" First="4" FirstPos="3" Second="-2000" SecondPos="0" Third="-2000" ThirdPos="0"/>
<Constrain Type="13" Value="0" First="4" FirstPos="3" Second="-1" SecondPos="0" Third="-2000" ThirdPos="0"/>
<Constrain Type="7" Value="-4" First="7" FirstPos="1" Second="4" SecondPos="3" Third="-2000" ThirdPos="0"/>
<Constrain Type="6" Value="6" First="6" FirstPos="0" Second="-2000" SecondPos="0" Third="-2000" ThirdPos="0" IsDriving="0"/>
<Constrain Type="15" Value="0" First="9" FirstPos="3" Second="12" SecondPos="0" Third="-2000" ThirdPos="0" InternalAlignmentType="9" InternalAlignmentIndex="0"/>
<Constrain Type="15" Value="0" First="10" FirstPos="3" Second="12" SecondPos="0" Third="-2000" ThirdPos="0" InternalAlignmentType="9" InternalAlignmentIndex="1"/>
<Constrain Type="15" Value="0" First="11" FirstPos="3" Second="12" SecondPos="0" Third="-2000" ThirdPos="0" InternalAlignmentType="9" InternalAlignmentIndex="2"/>
<Constrain Type="19" Value="1" First="9" FirstPos="0" Second="-2000" SecondPos="0" Third="-2000" ThirdPos="0"/>
<Constrain Type="12" Value="0" First="9" FirstPos="0" Second="10" SecondPos="0" Third="-2000" ThirdPos="0"/>
<Constrain Type="5" Value="0" First="2" FirstPos="2" Second="12" SecondPos="1" Third="-2000" ThirdPos="0"/>
<Constrain Type="8" Value="40" First="10" FirstPos="3" Second="-2000" SecondPos="0" Third="-2000" ThirdPos="0"/>
<Constrain Type="1" Value="0" First="12" FirstPos="2" Second="-4" SecondPos="2" Third="-2000" ThirdPos="0"/>
<Constrain Type="17" Value="0" First="13" FirstPos="0" Second="-2000" SecondPos="0" Third="-2000" ThirdPos="0"/>
<Constrain Type="3" Value="0" First="13" FirstPos="0" Second="-2000" SecondPos="0" Third="-2000" ThirdPos="0"/>
<Constrain Type="17" Value="0" First="14" FirstPos="0" Second="-2000" SecondPos="0" Third="-2000" ThirdPos="0"/>
<Constrain Type="4" Value="0" First="0" FirstPos="0" Second="2" SecondPos="0" Third="-2000" ThirdPos="0" IsActive="0"/>
<Constrain Type="1" Value="0" First="0" FirstPos="1" Second="2" SecondPos="0" Third="-2000" ThirdPos="0"/>
<Constrain Type="2" Value="0" First="-9" FirstPos="0" Second="-2000" SecondPos="0" Third="-2000" ThirdPos="0"/>
<Constrain Type="21" Value="0" First="0" FirstPos="0" Second="-2000" SecondPos="0" Third="-2000" ThirdPos="0"/>
</ConstraintList></Property>
<Property name="ExternalGeometry"><LinkSubList><Link obj="Pad" sub="Edge1"/><Link obj="Pad" sub="Edge2"/><Link obj="Pad" sub="Vertex1"/><Link obj="Gone" sub="Edge1"/></LinkSubList></Property>
<Property name="ExpressionEngine"><ExpressionEngine>
<Expression path="Constraints[2]" expression="&lt;&lt;Sizes&gt;&gt;.length"/>
<Expression path="Constraints[4]" expression=".Constraints.width / -2^2"/>
<Expression path="Constraints[7]" expression="Vars.Tall &gt; 1 ? 2cm : 1,5"/>
<Expression path="Constraints[9]" expression="Sheet.bore"/>
<Expression path="Constraints[19]" expression="-Other.Constraints[0]"/>
<Expression path="Constraints[27]" expression="Sheet.length + 1"/>
</ExpressionEngine></Property>
</Properties></Object>
<Object name="Other"><Properties>
<Property name="Geometry"><GeometryList><Geometry type="Part::GeomCircle"><GeoExtensions><GeoExtension geometryModeFlags="0010"/></GeoExtensions><Circle CenterX="0" CenterY="0" Radius="4"/></Geometry></GeometryList></Property>
<Property name="Constraints"><ConstraintList><Constrain Type="11" Value="4" ElementIds="0" ElementPositions="0"/></ConstraintList></Property>
</Properties></Object>
<Object name="Pad"><Properties>
<Property name="Shape"><Part file="pad.brp"/></Property>
</Properties></Object>
<Object name="Sheet"><Properties>
<Property name="Label"><String value="Sizes"/></Property>
<Property name="cells"><Cells>
<Cell address="A1" content="20 mm" alias="half"/>
<Cell address="A2" content="=A1 * 2" alias="length"/>
<Cell address="A3" content="=Elsewhere#Sheet.bore" alias="bore"/>
</Cells></Property>
</Properties></Object>
<Object name="Vars"><Properties>
<Property name="Tall"><Float value="3"/></Property>
</Properties></Object>
</ObjectData>
</Document>
