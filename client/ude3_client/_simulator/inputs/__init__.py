"""From a design to a trial's folder and its command: files, templates, and the formats of numbers."""
