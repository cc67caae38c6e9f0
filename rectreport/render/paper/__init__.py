"""What a still picture needs in order to be printed, and to open in any program."""
