package org.testgraph.create;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import jakarta.persistence.CascadeType;
import jakarta.persistence.Column;
import jakarta.persistence.Entity;
import jakarta.persistence.GeneratedValue;
import jakarta.persistence.Id;
import jakarta.persistence.JoinColumn;
import jakarta.persistence.ManyToMany;
import jakarta.persistence.ManyToOne;
import jakarta.persistence.MappedSuperclass;
import jakarta.persistence.OneToMany;
import jakarta.persistence.OneToOne;
import jakarta.validation.constraints.NotEmpty;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.testgraph.EntityPersister;
import org.testgraph.Fixture;
import org.testgraph.testing.Unit;

/** A reused entity stands in for each ancestor that it can be. */
class ReusingTest {
  @RegisterExtension
  static final Unit unit =
      new Unit(ReusingTest.class)
          .validated()
          .then(
              "ALTER TABLE Fee ADD CONSTRAINT fee_tenant FOREIGN KEY (tenantId) REFERENCES Tenant"
                  + " (id)");

  @MappedSuperclass
  abstract static class Base {
    @Id @GeneratedValue Long id;
  }

  @Entity(name = "Tenant")
  static class Tenant extends Base {
    @OneToMany
    @JoinColumn(name = "holder_id", nullable = false)
    List<Desk> desks = new ArrayList<>();
  }

  @Entity(name = "Desk")
  static class Desk extends Base {}

  @Entity(name = "Project")
  static class Project extends Base {
    @ManyToOne(optional = false, cascade = CascadeType.ALL)
    Tenant tenant;
  }

  @Entity(name = "Ticket")
  static class Ticket extends Base {
    @ManyToOne(optional = false)
    Project project;

    @ManyToOne(optional = false)
    Tenant tenant;

    @ManyToOne Tenant optional;
  }

  @Entity(name = "Licence")
  static class Licence extends Base {
    @OneToOne(optional = false)
    Tenant tenant;
  }

  @Entity(name = "Fee")
  static class Fee extends Base {
    @Column(nullable = false)
    Long tenantId;
  }

  @Entity(name = "Pool")
  static class Pool extends Base {
    @ManyToMany @NotEmpty List<Tenant> tenants = new ArrayList<>();
  }

  @ParameterizedTest
  @ValueSource(classes = {Ticket.class, Fee.class, Pool.class, Desk.class, Licence.class})
  void everyKindOfLinkTakesItAndTheFixtureSparesIt(Class<?> type) {
    Tenant tenant = unit.given(new Tenant());
    Map<String, List<String>> before = unit.database().dump();

    try (Fixture fixture = unit.persister().fixture()) {
      fixture.reusing(tenant).create(type);
      assertThat(unit.count("Tenant")).isEqualTo(1);
      assertThat(unit.count(type.getSimpleName())).isEqualTo(1);
    }

    assertThat(unit.database().dump()).isEqualTo(before);
  }

  @Test
  void itIsNeitherTheRootNorAnOptionalLinkAndGivesWayToTheValues() {
    Tenant tenant = unit.persister().create(Tenant.class);
    EntityPersister persister = unit.persister().reusing(tenant);

    Tenant other = persister.create(Tenant.class);
    Ticket ticket = persister.create(Ticket.class, each -> each.tenant = other);

    assertThat(other).isNotSameAs(tenant);
    assertThat(ticket.tenant).isSameAs(other);
    assertThat(ticket.project.tenant).isSameAs(tenant);
    assertThat(ticket.optional).isNull();
    assertThat(persister.reusing(other).create(Project.class).tenant).isSameAs(other);
  }

  @Test
  void aOneToOneTakesItOnlyWhileItHasNoPartner() {
    EntityPersister persister = unit.persister().reusing(unit.given(new Tenant()));

    persister.createAll(Licence.class, 2, (licence, index) -> {});
    persister.create(Licence.class);

    assertThat(unit.rows("SELECT COUNT(DISTINCT tenant_id) FROM Licence")).containsExactly("3");
    assertThat(unit.count("Tenant")).isEqualTo(3);
  }

  @Test
  void oneThatIsNewIsSavedOnceAndGoesWithTheFixture() {
    try (Fixture fixture = unit.persister().fixture().reusing(new Tenant())) {
      fixture.createAll(Ticket.class, 2, (ticket, index) -> {});
      fixture.create(Project.class);
      assertThat(unit.count("Tenant")).isEqualTo(1);
    }
    assertThat(unit.count("Tenant")).isZero();
  }

  @Test
  void oneWhoseRowIsGoneOrThatIsNoEntityIsRejected() {
    Tenant gone = unit.given(new Tenant());
    unit.persister().remove(gone);

    assertThat(unit.refused(() -> unit.persister().reusing(gone).create(Project.class)))
        .hasMessageContaining("no such row");
    assertThatThrownBy(() -> unit.persister().reusing("text"))
        .isInstanceOf(IllegalArgumentException.class)
        .hasMessageContaining("not an entity");
  }
}
