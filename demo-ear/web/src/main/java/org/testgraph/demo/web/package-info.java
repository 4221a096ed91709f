/** The Faces page at {@code /demo/}, and what it shares with the JSON API. */
@NullMarked
package org.testgraph.demo.web;

import org.jspecify.annotations.NullMarked;
