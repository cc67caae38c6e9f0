"""The name by which `render/` imports `Numbering`."""

from rectreport.core.layouts.layout import Numbering as Numbering
