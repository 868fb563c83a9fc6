"""Alembic's entry point. `ude3.storage.migrate` hands it a connection that already holds the lock."""

from alembic import context

from ude3.storage.tables import metadata

context.configure(connection=context.config.attributes["connection"], target_metadata=metadata, render_as_batch=True)
with context.begin_transaction():
    context.run_migrations()
