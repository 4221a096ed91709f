package org.testgraph.internal.hibernate.internals;

import java.lang.annotation.ElementType;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.lang.annotation.Target;

/**
 * Marks an override of a method of Hibernate's. If a version has changed that method, the override
 * would never run, so the first call refuses that version.
 */
@Retention(RetentionPolicy.RUNTIME)
@Target(ElementType.METHOD)
public @interface CalledByHibernate {}
