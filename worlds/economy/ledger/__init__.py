"""The record of every change to what a character owns."""
