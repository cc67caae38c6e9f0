"""Layouts without fillers, for trees and proper graphs."""
