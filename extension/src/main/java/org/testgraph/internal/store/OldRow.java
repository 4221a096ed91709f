package org.testgraph.internal.store;

import org.jspecify.annotations.Nullable;
import org.testgraph.internal.model.Row;
import org.testgraph.internal.model.StoredLink;

/**
 * A row to delete.
 *
 * @param cause how the plan came to it; null if the provider found it removed
 * @param link the stored link that put it in the plan, and that must still hold
 */
public record OldRow(Row row, @Nullable Cause cause, @Nullable StoredLink link) {}
