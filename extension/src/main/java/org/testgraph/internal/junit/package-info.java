/**
 * Runs {@code @RestoreDatabase}. Only {@code RestoreExtension} and {@code Arquillian} name JUnit.
 */
@NullMarked
package org.testgraph.internal.junit;

import org.jspecify.annotations.NullMarked;
