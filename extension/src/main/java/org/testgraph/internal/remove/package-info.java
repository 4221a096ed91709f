/**
 * Removes rows. {@code RemovePlanner} holds the rules, {@code Removal} runs a plan on the objects,
 * and {@code Deletion} on the database.
 */
@NullMarked
package org.testgraph.internal.remove;

import org.jspecify.annotations.NullMarked;
