"""One module per task: its cases, its definition of right, and the mistakes it recognizes."""
