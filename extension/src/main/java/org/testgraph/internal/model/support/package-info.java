/** Small tools that every layer uses, and that know nothing of a mapping. */
@NullMarked
package org.testgraph.internal.model.support;

import org.jspecify.annotations.NullMarked;
