"""The code of conduct in a workflow run: checked, recorded, and mended by proposals."""
