"""Syntax trees to boxes: mathematical layout from an OpenType MATH font."""
