/**
 * Finds the faults in an application's mapping: against the real schema, and by trying rows out.
 */
@NullMarked
package org.testgraph.internal.check;

import org.jspecify.annotations.NullMarked;
