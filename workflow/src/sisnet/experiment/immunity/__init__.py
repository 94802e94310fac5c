"""Outbreaks that leave immunity."""
