"""The editable document and its numbered snapshot."""
