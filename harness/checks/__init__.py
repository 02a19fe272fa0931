"""What tasks are made with. `import cspgrade` shows its public part."""
