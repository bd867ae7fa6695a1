"""Everything that knows QGIS or GDAL."""
