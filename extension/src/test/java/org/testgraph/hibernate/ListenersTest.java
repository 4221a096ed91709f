package org.testgraph.hibernate;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import jakarta.persistence.Entity;
import jakarta.persistence.Id;
import jakarta.persistence.ManyToOne;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.hibernate.Interceptor;
import org.hibernate.Session;
import org.hibernate.SessionFactory;
import org.hibernate.engine.spi.SessionFactoryImplementor;
import org.hibernate.event.service.spi.EventListenerRegistry;
import org.hibernate.event.spi.EventType;
import org.hibernate.type.Type;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.testgraph.EntityPersister;
import org.testgraph.GraphException;
import org.testgraph.testing.Unit;

/** Whoever listens to Hibernate hears of each row, although none is managed at the start. */
class ListenersTest {
  @RegisterExtension static final Unit unit = new Unit(ListenersTest.class);
  private final List<String> heard = new ArrayList<>();

  @Entity
  static class Parent {
    @Id long id;
  }

  @Entity
  static class Child {
    @Id long id;
    @ManyToOne Parent parent;
  }

  @BeforeEach
  void rows() {
    unit.sql(
        "INSERT INTO Parent (id) VALUES (1)", "INSERT INTO Child (id, parent_id) VALUES (1, 1)");
  }

  private boolean hear(String what, Object entity) {
    heard.add(what + " " + entity.getClass().getSimpleName());
    return false;
  }

  private static EventListenerRegistry listeners() {
    return unit.factory()
        .unwrap(SessionFactoryImplementor.class)
        .getEventEngine()
        .getListenerRegistry();
  }

  @Test
  void anInterceptor() {
    Interceptor interceptor =
        new Interceptor() {
          @Override
          public void onRemove(
              Object entity, Object id, Object[] state, String[] names, Type[] types) {
            hear("delete", entity);
          }

          @Override
          public boolean onFlushDirty(
              Object entity,
              Object id,
              Object[] now,
              Object[] before,
              String[] names,
              Type[] types) {
            return hear("update", entity);
          }
        };
    try (Session session =
        unit.factory()
            .unwrap(SessionFactory.class)
            .withOptions()
            .interceptor(interceptor)
            .openSession()) {
      EntityPersister.of(session).purgeAll(Parent.class);
    }
    assertThat(heard).containsExactlyInAnyOrder("delete Parent", "update Child");
  }

  @Test
  void eventListeners() {
    listeners()
        .getEventListenerGroup(EventType.PRE_DELETE)
        .appendListener(event -> hear("delete", event.getEntity()));
    listeners()
        .getEventListenerGroup(EventType.PRE_UPDATE)
        .appendListener(event -> hear("update", event.getEntity()));
    try {
      unit.persister().purgeAll(Parent.class);
    } finally {
      Stream.of(EventType.PRE_DELETE, EventType.PRE_UPDATE)
          .forEach(event -> listeners().getEventListenerGroup(event).clearListeners());
    }
    assertThat(heard).containsExactly("update Child", "delete Parent");
  }

  @Test
  void withNoneTheRowsStayUnloaded() {
    assertThat(unit.jdbc().record(() -> unit.persister().purgeAll(Parent.class)))
        .noneMatch(sql -> sql.contains(" from "));
    assertThat(unit.rows("SELECT parent_id FROM Child")).containsExactly("null");
  }

  @Test
  void aUnitWhoseListenersWereReplacedIsRefused() {
    try (Unit other = new Unit(ListenersTest.class)) {
      other
          .factory()
          .unwrap(SessionFactoryImplementor.class)
          .getEventEngine()
          .getListenerRegistry()
          .getEventListenerGroup(EventType.DELETE)
          .clearListeners();
      assertThatThrownBy(other::persister)
          .isInstanceOf(GraphException.class)
          .hasMessageContaining("not in their place");
    }
  }
}
