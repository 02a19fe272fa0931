"""Errors, files and text handling that every other layer shares."""
