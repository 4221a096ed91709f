/** What JDBC metadata says of single tables, read when it is first asked for. */
@NullMarked
package org.testgraph.internal.sql.catalog;

import org.jspecify.annotations.NullMarked;
