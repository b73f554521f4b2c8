"""Icons, examples and help, installed as `hpccm_gui.resources`."""
