package org.testgraph.internal.sql.catalog;

/** A kind of fact, which is known of a subject {@code K} as a {@code V}. */
@SuppressWarnings("UnusedTypeParameter") // they tie a subject to its value in Catalog.remember
public final class Fact<K, V> {}
