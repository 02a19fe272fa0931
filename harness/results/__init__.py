"""The result record, of which every report is a view."""
