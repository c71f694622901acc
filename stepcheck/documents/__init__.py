"""Gives the relations of a document their meaning, and has them judged. See docs/documents.md.

The outline is drawn from syntax alone. All that involves SymPy happens in workers, which can be stopped.
"""

from stepcheck.documents.subject import load_document

__all__ = ["load_document"]
