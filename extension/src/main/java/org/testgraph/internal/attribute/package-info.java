/** What all providers share in reading and changing the collections and records of objects. */
@NullMarked
package org.testgraph.internal.attribute;

import org.jspecify.annotations.NullMarked;
