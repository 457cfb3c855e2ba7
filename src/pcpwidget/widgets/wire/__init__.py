"""The payloads that the page receives. js/src/model/wire.ts declares the same."""
