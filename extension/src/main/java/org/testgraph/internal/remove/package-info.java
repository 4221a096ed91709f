/**
 * Plans removals. {@code RemovePlanner} holds the rules, and {@code Removal} readies the objects
 * and gives the {@code Changes}.
 */
@NullMarked
package org.testgraph.internal.remove;

import org.jspecify.annotations.NullMarked;
