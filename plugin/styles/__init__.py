"""How results look. A style is the text of a QML file."""
