package org.testgraph.internal.spring;

import org.springframework.boot.autoconfigure.AutoConfiguration;
import org.springframework.boot.autoconfigure.condition.ConditionalOnClass;
import org.springframework.context.annotation.Import;

/** Where Spring Boot finds TestGraph, in an application and under {@code DataJpaTest}. */
@AutoConfiguration
@ConditionalOnClass(
    name = {"jakarta.persistence.EntityManager", "org.springframework.orm.jpa.EntityManagerHolder"})
@Import({BeanRegistrar.class, InjectedBeans.class, OpenFixtures.class})
public final class TestGraphAutoConfiguration {}
