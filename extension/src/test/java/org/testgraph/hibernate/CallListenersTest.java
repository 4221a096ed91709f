package org.testgraph.hibernate;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import jakarta.persistence.CascadeType;
import jakarta.persistence.Entity;
import jakarta.persistence.EntityManager;
import jakarta.persistence.Id;
import jakarta.persistence.ManyToOne;
import jakarta.persistence.OneToMany;
import java.lang.reflect.Field;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import org.hibernate.engine.spi.SessionFactoryImplementor;
import org.hibernate.event.internal.DefaultDeleteEventListener;
import org.hibernate.event.internal.DefaultPersistEventListener;
import org.hibernate.event.service.spi.EventListenerGroup;
import org.hibernate.event.service.spi.EventListenerRegistry;
import org.hibernate.event.spi.DeleteContext;
import org.hibernate.event.spi.DeleteEvent;
import org.hibernate.event.spi.EventType;
import org.hibernate.event.spi.PersistContext;
import org.hibernate.event.spi.PersistEvent;
import org.hibernate.event.spi.PersistEventListener;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import org.testgraph.Fixture;
import org.testgraph.internal.hibernate.write.UnitEvents;
import org.testgraph.testing.Unit;

/**
 * The listeners of {@code em.persist} and {@code em.remove} hear each object of a call, and can
 * forbid.
 */
class CallListenersTest {
  @AutoClose final Unit unit = new Unit(CallListenersTest.class);
  private final List<String> heard = new ArrayList<>();

  @Entity
  static class Shop {
    @Id long id;
    String createdBy;

    @OneToMany(mappedBy = "shop", cascade = CascadeType.ALL)
    List<Item> items = new ArrayList<>();
  }

  @Entity
  static class Item {
    @Id long id;

    @ManyToOne(optional = false)
    Shop shop;
  }

  private <T> EventListenerGroup<T> group(EventType<T> type) {
    return listeners().getEventListenerGroup(type);
  }

  private EventListenerRegistry listeners() {
    return unit.factory()
        .unwrap(SessionFactoryImplementor.class)
        .getEventEngine()
        .getListenerRegistry();
  }

  private <T> void replace(EventType<T> type, T listener) {
    group(type).clearListeners();
    group(type).appendListener(listener);
  }

  private void hear(String when, Object entity) {
    heard.add(when + " " + entity.getClass().getSimpleName() + " " + unit.em().contains(entity));
  }

  private static Shop shop() {
    Shop shop = new Shop();
    shop.items.add(new Item());
    return shop;
  }

  private record OnPersist(Consumer<Object> action) implements PersistEventListener {
    @Override
    public void onPersist(PersistEvent event) {
      action.accept(event.getObject());
    }

    @Override
    public void onPersist(PersistEvent event, PersistContext context) {
      onPersist(event);
    }
  }

  @Test
  void untilTheFirstCallTheFactoryHasJustHibernatesOwn() {
    List<Object> all = new ArrayList<>();
    EventType.values().forEach(type -> group((EventType<?>) type).listeners().forEach(all::add));
    assertThat(all)
        .isNotEmpty()
        .noneMatch(listener -> listener.getClass().getName().startsWith("org.testgraph."));
  }

  @Test
  void aPersistListenerStampsARow() {
    group(EventType.PERSIST)
        .prependListener(
            new OnPersist(
                entity -> {
                  if (entity instanceof Shop shop) {
                    shop.createdBy = "ada";
                  }
                }));
    unit.persister().persist(shop());
    assertThat(unit.rows("SELECT createdBy FROM Shop")).containsExactly("ada");
  }

  @Test
  void orForbidsItBeforeAnyWrite() {
    group(EventType.PERSIST)
        .prependListener(
            new OnPersist(
                entity -> {
                  if (entity instanceof Item) {
                    throw new SecurityException("no items");
                  }
                }));
    assertThat(
            unit.jdbc()
                .record(
                    () ->
                        assertThatThrownBy(() -> unit.persister().persist(shop()))
                            .hasMessage("no items")))
        .noneMatch(sql -> sql.startsWith("INSERT"));
  }

  @Test
  void subclassesOfHibernatesOwnSeeEachObjectBeforeAndAfter() {
    replace(
        EventType.PERSIST,
        new DefaultPersistEventListener() {
          @Override
          public void onPersist(PersistEvent event, PersistContext context) {
            super.onPersist(event, context);
            hear("persisted", event.getObject());
          }
        });
    replace(
        EventType.DELETE,
        new DefaultDeleteEventListener() {
          @Override
          public void onDelete(DeleteEvent event, DeleteContext context) {
            hear("removing", event.getObject());
            super.onDelete(event, context);
            hear("removed", event.getObject());
          }
        });

    unit.persister().remove(unit.persister().persist(shop()));

    assertThat(heard)
        .containsExactly(
            "persisted Shop true",
            "persisted Item true",
            "removing Shop true",
            "removed Shop false",
            "removing Item true",
            "removed Item false");
    assertThat(unit.count("Shop")).isZero();
  }

  @Test
  void aDeleteListenerThatKeepsAMemberEndsTheCallButNotAFixture() {
    Fixture fixture = unit.persister().fixture();
    Shop shop = fixture.persist(shop());
    replace(
        EventType.DELETE,
        new DefaultDeleteEventListener() {
          @Override
          public void onDelete(DeleteEvent event, DeleteContext context) {
            if (!(event.getObject() instanceof Item)) {
              super.onDelete(event, context);
            }
          }
        });

    assertThat(unit.refused(() -> unit.persister().remove(shop)))
        .hasMessageContaining("has kept the Item");

    fixture.close();
    assertThat(unit.count("Shop")).isZero();
  }

  @Test
  void afterwardsASessionThatMakesNoCallTakesNoLockOfOurs() throws Exception {
    unit.persister().persist(shop());
    UnitEvents events = UnitEvents.of(unit.factory().unwrap(SessionFactoryImplementor.class));
    List<Object> monitors = new ArrayList<>(List.of(events));
    for (Field field : UnitEvents.class.getDeclaredFields()) {
      field.setAccessible(true);
      monitors.add(field.get(events));
    }

    whileHolding(
        monitors,
        () ->
            CompletableFuture.runAsync(
                    () -> {
                      try (EntityManager em = unit.factory().createEntityManager()) {
                        em.getTransaction().begin();
                        em.remove(em.find(Shop.class, 0L));
                        em.getTransaction().commit();
                      }
                    })
                .orTimeout(1, TimeUnit.MINUTES)
                .join());

    assertThat(unit.count("Shop")).isZero();
  }

  private static void whileHolding(List<Object> monitors, Runnable work) {
    if (monitors.isEmpty()) {
      work.run();
      return;
    }
    synchronized (monitors.get(0)) {
      whileHolding(monitors.subList(1, monitors.size()), work);
    }
  }
}
