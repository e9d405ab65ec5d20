<?xml version="1.0" encoding="UTF-8"?>
<mime-info xmlns="http://www.freedesktop.org/standards/shared-mime-info">
  <mime-type type="application/x-strut">
    <comment>Strut sketch</comment>
    <sub-class-of type="application/json"/>
    <icon name="strut"/>
    <glob pattern="*.strut"/>
  </mime-type>
  <mime-type type="application/x-extension-fcstd">
    <comment>FreeCAD document</comment>
    <sub-class-of type="application/zip"/>
    <glob pattern="*.fcstd"/>
  </mime-type>
  <mime-type type="application/x-solvespace">
    <comment>SolveSpace model</comment>
    <glob pattern="*.slvs"/>
  </mime-type>
</mime-info>
