"""What users bring in files and lists: plant files and tables of modes, however they were saved."""
