"""What a lost point teaches: the smallest example, its snippet, and the code to show."""
