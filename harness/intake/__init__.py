"""From a folder, an archive or a notebook to the student's files."""
