<?xml version="1.0" encoding="UTF-8"?>
<mime-info xmlns="http://www.freedesktop.org/standards/shared-mime-info">
  <mime-type type="application/x-strut">
    <comment>Strut sketch</comment>
    <sub-class-of type="application/json"/>
    <icon name="strut"/>
    <glob pattern="*.strut"/>
  </mime-type>
</mime-info>
