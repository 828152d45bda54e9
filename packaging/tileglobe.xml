<?xml version="1.0" encoding="UTF-8"?>
<!-- The file types that tileglobe opens and that shared-mime-info may not know. -->
<mime-info xmlns="http://www.freedesktop.org/standards/shared-mime-info">
  <mime-type type="application/x-mbtiles">
    <comment>MBTiles tileset</comment>
    <sub-class-of type="application/vnd.sqlite3"/>
    <glob pattern="*.mbtiles"/>
  </mime-type>
  <mime-type type="application/vnd.pmtiles">
    <comment>PMTiles tileset</comment>
    <magic><match type="string" offset="0" value="PMTiles"/></magic>
    <glob pattern="*.pmtiles"/>
  </mime-type>
  <mime-type type="application/geopackage+sqlite3">
    <comment>GeoPackage</comment>
    <sub-class-of type="application/vnd.sqlite3"/>
    <glob pattern="*.gpkg"/>
  </mime-type>
  <mime-type type="application/vnd.shp">
    <comment>Shapefile</comment>
    <glob pattern="*.shp"/>
  </mime-type>
</mime-info>
