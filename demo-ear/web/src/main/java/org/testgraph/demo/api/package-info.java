/** The JSON API under {@code /demo/api}. */
@NullMarked
package org.testgraph.demo.api;

import org.jspecify.annotations.NullMarked;
