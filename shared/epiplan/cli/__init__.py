"""The command line. Its modules import anything heavy inside the commands, so that --help is quick."""
