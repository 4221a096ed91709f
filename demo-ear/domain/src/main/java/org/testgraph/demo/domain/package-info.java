/** The demo's entities, mapped as an application would map them with no thought of TestGraph. */
@NullMarked
package org.testgraph.demo.domain;

import org.jspecify.annotations.NullMarked;
