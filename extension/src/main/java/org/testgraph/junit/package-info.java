/** The annotation that puts the database back after each JUnit test. */
@NullMarked
package org.testgraph.junit;

import org.jspecify.annotations.NullMarked;
