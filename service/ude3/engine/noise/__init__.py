"""Simulators that give different outputs for one design: noticing it, and finding and confirming a design to trust."""
