"""The automatic attempt on identities: closed forms, cases, and a stronger algebra. See docs/rules.md."""
