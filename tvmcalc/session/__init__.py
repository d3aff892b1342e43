"""The state machine: registers, variables, undo and saved worksheets."""
