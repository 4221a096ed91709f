package org.testgraph.internal.store;

import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * An object to insert.
 *
 * @param cause how the walk came to it; null if the application had persisted it itself
 * @param without its links that must wait for other inserts
 * @param listedBy links that its row holds for other objects, and that cannot be null at first
 * @param keys the keys to copy into it just before, when earlier rows have their ids
 */
public record NewRow(
    Object entity,
    @Nullable Cause cause,
    List<Reference> without,
    List<Reference> listedBy,
    List<Reference> keys) {}
