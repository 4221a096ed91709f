package org.testgraph.remove;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.testgraph.testing.Attributes.set;

import jakarta.persistence.CascadeType;
import jakarta.persistence.Entity;
import jakarta.persistence.EntityListeners;
import jakarta.persistence.FetchType;
import jakarta.persistence.GeneratedValue;
import jakarta.persistence.Id;
import jakarta.persistence.Inheritance;
import jakarta.persistence.InheritanceType;
import jakarta.persistence.ManyToMany;
import jakarta.persistence.ManyToOne;
import jakarta.persistence.MappedSuperclass;
import jakarta.persistence.OneToMany;
import jakarta.persistence.PostRemove;
import jakarta.persistence.PreRemove;
import jakarta.persistence.PreUpdate;
import jakarta.persistence.RollbackException;
import jakarta.persistence.Version;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.testgraph.OnRemove;
import org.testgraph.PreRemoveHook;
import org.testgraph.RemoveAction;
import org.testgraph.RemoveBlockedException;
import org.testgraph.testing.Unit;

class HookTest {
  @RegisterExtension static final Unit unit = new Unit(HookTest.class);

  static final List<String> calls = new ArrayList<>();

  @MappedSuperclass
  abstract static class Base {
    @Id @GeneratedValue Long id;
    String name;
  }

  @MappedSuperclass
  @EntityListeners(PreRemoveHook.class)
  abstract static class Hooked extends Base {}

  @Entity(name = "Site")
  static class Site extends Base {
    @OneToMany(mappedBy = "site", cascade = CascadeType.REMOVE)
    List<Device> devices = new ArrayList<>();

    @OneToMany(mappedBy = "site", cascade = CascadeType.REMOVE)
    List<Warranty> warranties = new ArrayList<>();

    @OneToMany(mappedBy = "store", orphanRemoval = true)
    List<Device> spares = new ArrayList<>();
  }

  @Entity(name = "Device")
  @Inheritance(strategy = InheritanceType.JOINED)
  static class Device extends Hooked {
    @ManyToOne Site site;
    @ManyToOne Site store;

    @OneToMany(mappedBy = "device")
    List<Statistic> statistics = new ArrayList<>();

    @OneToMany(mappedBy = "device", cascade = CascadeType.ALL, orphanRemoval = true)
    List<Manual> manuals = new ArrayList<>();

    @PreRemove
    void tidy() {
      calls.add("remove Device");
      if ("nulls".equals(name)) {
        statistics.forEach(statistic -> set(statistic, "device", null));
      } else if ("clears".equals(name)) {
        statistics.clear();
      }
    }
  }

  @Entity(name = "Router")
  static class Router extends Device {}

  @Entity(name = "Statistic")
  static class Statistic extends Base {
    @Version int version;
    @ManyToOne Device device;

    @PreUpdate
    void updated() {
      calls.add("update Statistic");
    }
  }

  @Entity(name = "Photo")
  static class Photo extends Base {
    @ManyToOne(fetch = FetchType.LAZY)
    Device device;

    @ManyToMany List<Device> alsoShown = new ArrayList<>();
  }

  @Entity(name = "Warranty")
  static class Warranty extends Base {
    @ManyToOne Site site;

    @ManyToOne(optional = false)
    Device device;
  }

  @Entity(name = "Alarm")
  static class Alarm extends Base {
    @ManyToOne(optional = false)
    @OnRemove(RemoveAction.CASCADE)
    Device device;

    @PreRemove
    void before() {
      calls.add("remove Alarm");
    }

    @PostRemove
    void after() {
      calls.add("removed Alarm");
    }
  }

  @Entity(name = "Handbook") // MySQL reserves the word "manual"
  static class Manual extends Base {
    @ManyToOne
    @OnRemove(RemoveAction.SET_NULL)
    Device device;
  }

  private final Device device = new Router();

  private void given(Object... more) {
    device.statistics.addAll(List.of(new Statistic(), new Statistic()));
    Photo photo = new Photo();
    photo.device = device;
    photo.alsoShown.add(device);
    Alarm alarm = new Alarm();
    alarm.device = device;
    unit.given((Object) photo, Stream.concat(Stream.of(alarm), Stream.of(more)).toArray());
    calls.clear();
  }

  private static void assertRulesApplied() {
    assertThat(unit.count("Device")).isEqualTo(0);
    assertThat(unit.count("Alarm")).isEqualTo(0);
    assertThat(unit.rows("SELECT device_id, $version FROM Statistic"))
        .containsExactly("null 2", "null 2");
    assertThat(unit.rows("SELECT device_id FROM Photo")).containsExactly("null");
  }

  @ParameterizedTest
  @CsvSource({
    "plain,true",
    "nulls,true",
    "clears,true",
    "plain,false",
    "nulls,false",
    "clears,false"
  })
  void theChildrenStayAndEachCallbackRunsOnce(String ownCallback, boolean throughHook) {
    device.name = ownCallback;
    given();
    unit.inTransaction(
        throughHook
            ? () -> unit.em().remove(unit.managed(device))
            : () -> unit.persister().remove(device));
    assertRulesApplied();
    assertThat(calls)
        .containsExactlyInAnyOrder(
            "remove Device",
            "remove Alarm",
            "removed Alarm",
            "update Statistic",
            "update Statistic");
  }

  @Test
  void itActsOnAParentReachedByCascade() {
    device.site = new Site();
    Warranty warranty = new Warranty();
    warranty.device = device;
    warranty.site = device.site;
    given(warranty);
    unit.inTransaction(() -> unit.em().remove(unit.managed(device.site)));
    assertRulesApplied();
    assertThat(unit.count("Warranty")).isEqualTo(0);
  }

  @Test
  void itActsOnAnOrphan() {
    device.store = new Site();
    given();
    unit.inTransaction(() -> unit.managed(device.store).spares.clear());
    assertRulesApplied();
  }

  @Test
  void itWritesNothingUntilTheFlushAndSoWorksOutsideATransaction() {
    given();
    assertThat(unit.jdbc().record(() -> unit.em().remove(unit.managed(device))))
        .allMatch(sql -> sql.startsWith("SELECT"));
    unit.inTransaction(() -> {});
    assertRulesApplied();
  }

  @Test
  void aRuleKeepsMembersFromTheProvidersOwnCascade() {
    device.manuals.add(new Manual());
    given();
    unit.inTransaction(() -> unit.em().remove(unit.managed(device)));
    assertThat(unit.rows("SELECT device_id FROM Handbook")).containsExactly("null");
  }

  @Test
  void aRequiredReferrerBlocksIt() {
    Warranty warranty = new Warranty();
    warranty.device = device;
    given(warranty);
    unit.em().getTransaction().begin();
    assertThatThrownBy(() -> unit.em().remove(unit.managed(device)))
        .isInstanceOf(RemoveBlockedException.class)
        .hasMessageContaining("Warranty.device is required");
    unit.em().getTransaction().rollback();
    assertThat(unit.count("Device")).isEqualTo(1);
  }

  @Test
  void anEntityWithoutTheHookIsLeftToPlainJpaInTheSameFlush() {
    Warranty warranty = new Warranty();
    warranty.device = new Device();
    warranty.device.site = new Site();
    given(warranty);
    unit.database().execute("UPDATE Device SET site_id = NULL");
    unit.database().execute("UPDATE Warranty SET site_id = " + warranty.device.site.id);
    Site site = unit.managed(warranty.device.site);
    site.devices.clear();
    assertThatThrownBy(
            () ->
                unit.inTransaction(
                    () -> {
                      unit.em().remove(unit.managed(device));
                      unit.em().remove(site);
                    }))
        .isInstanceOf(RollbackException.class);
    assertThat(unit.count("Device")).isEqualTo(2);
    unit.evictAll();
  }
}
