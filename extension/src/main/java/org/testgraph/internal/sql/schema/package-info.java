/**
 * What the real schema means for the model: required links, limits, and keys that are no
 * associations.
 */
@NullMarked
package org.testgraph.internal.sql.schema;

import org.jspecify.annotations.NullMarked;
