package org.testgraph.eclipselink;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeFalse;

import jakarta.persistence.Cacheable;
import jakarta.persistence.CascadeType;
import jakarta.persistence.Entity;
import jakarta.persistence.GeneratedValue;
import jakarta.persistence.Id;
import jakarta.persistence.ManyToOne;
import jakarta.persistence.MappedSuperclass;
import jakarta.persistence.OneToMany;
import jakarta.persistence.Version;
import java.util.ArrayList;
import java.util.List;
import org.eclipse.persistence.annotations.AdditionalCriteria;
import org.eclipse.persistence.annotations.CascadeOnDelete;
import org.eclipse.persistence.annotations.Multitenant;
import org.eclipse.persistence.annotations.ReadOnly;
import org.eclipse.persistence.annotations.TenantDiscriminatorColumn;
import org.eclipse.persistence.annotations.VariableOneToOne;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.testgraph.Fixture;
import org.testgraph.testing.Engine;
import org.testgraph.testing.Unit;

/** EclipseLink's own mapping features: each works, or is refused by name. */
class NativeMappingsTest {
  @RegisterExtension
  static final Unit unit = new Unit(NativeMappingsTest.class).with("eclipselink.tenant-id", "ours");

  @MappedSuperclass
  abstract static class Base {
    @Id @GeneratedValue Long id;
    String name;
  }

  public interface Contact {}

  @Entity(name = "Phone")
  static class Phone extends Base implements Contact {}

  @Entity(name = "Client")
  static class Client extends Base {
    @VariableOneToOne Contact contact;
  }

  @Entity(name = "Currency")
  @ReadOnly
  static class Currency {
    @Id String code;
  }

  @Entity(name = "Shop")
  static class Shop extends Base {
    @OneToMany(mappedBy = "shop", cascade = CascadeType.ALL)
    @CascadeOnDelete
    List<Till> tills = new ArrayList<>();
  }

  @Entity(name = "Till")
  static class Till extends Base {
    @ManyToOne Shop shop;
    @ManyToOne Currency currency;
  }

  @Entity(name = "Sale")
  @Multitenant
  @TenantDiscriminatorColumn(name = "tenant")
  static class Sale extends Base {
    @ManyToOne Shop shop;
  }

  @Entity(name = "Offer")
  @AdditionalCriteria("this.name <> 'archived'")
  static class Offer extends Base {}

  @Entity(name = "Visit")
  @Cacheable(false)
  static class Visit extends Base {
    @ManyToOne Shop shop;
    @Version java.sql.Timestamp stamp;
  }

  @Test
  void aVariableOneToOneIsRefusedByNameFromEitherEnd() {
    assertThat(unit.refused(() -> unit.persister().persist(new Client())))
        .hasMessageContaining("Client.contact is mapped with VariableOneToOneMapping");
    Phone phone = unit.persister().persist(new Phone());
    assertThat(unit.refused(() -> unit.persister().remove(phone)))
        .hasMessageContaining("Client.contact is mapped with VariableOneToOneMapping");
  }

  @Test
  void aFixtureMakesNoRowThatItsCloseWouldRefuse() {
    assertThat(unit.refused(() -> unit.persister().fixture().create(Phone.class)))
        .hasMessageContainingAll("close() could not delete it", "Client.contact");
    assertThat(unit.persister().create(Phone.class).id).isNotNull();
  }

  @Test
  void aReadOnlyEntityCanBeReferredToButNotWritten() {
    Till till = new Till();
    till.currency = new Currency();
    till.currency.code = "EUR";
    assertThat(unit.refused(() -> unit.persister().persist(till)))
        .hasMessageContaining("Currency is mapped as read-only");
    unit.database().execute("INSERT INTO Currency VALUES ('EUR')");
    unit.persister().persist(unit.persister().persist(till));
    assertThat(unit.rows("SELECT currency_code FROM Till")).containsExactly("EUR");
    assertThat(unit.refused(() -> unit.persister().remove(till.currency)))
        .hasMessageContaining("read-only");
  }

  @Test
  void aCheckpointTakesOutANewerRowOfAReadOnlyEntity() {
    unit.sql("INSERT INTO Currency VALUES ('EUR')");
    Fixture fixture = unit.persister().checkpoint();
    unit.sql(
        "INSERT INTO Currency VALUES ('NZD')",
        "INSERT INTO Till (id, currency_code) VALUES (-1, 'NZD')");
    unit.warmCache();

    fixture.close();

    assertThat(unit.rows("SELECT code FROM Currency")).containsExactly("EUR");
    assertThat(unit.count("Till")).isZero();
  }

  @Test
  void aCascadeInTheDatabaseAndATimestampVersionWork() {
    assumeFalse(Engine.is(Engine.H2), "EclipseLink cannot read the time for a version from H2");
    Visit visit = new Visit();
    visit.shop = new Shop();
    visit.shop.tills.add(new Till());
    unit.given(visit);
    unit.database().execute("UPDATE Visit SET stamp = '2001-01-01 00:00:00'");
    unit.persister().remove(visit.shop);
    assertThat(unit.count("Till")).isEqualTo(0);
    assertThat(unit.rows("SELECT shop_id FROM Visit WHERE stamp > '2002-01-01 00:00:00'"))
        .containsExactly("null");
    unit.skipJudging();
  }

  @Test
  void rowsThatTheMappingHidesAreLeftAlone() {
    Offer open = new Offer();
    open.name = "open";
    unit.given((Object) new Sale(), open);
    unit.database().execute("INSERT INTO Sale (id, tenant) VALUES (-1, 'theirs')");
    unit.database().execute("INSERT INTO Offer (id, name) VALUES (-1, 'archived')");
    Sale theirs = new Sale();
    theirs.id = -1L;
    assertThat(unit.persister().remove(theirs).steps()).isEmpty();
    unit.persister().purgeAll(Sale.class);
    unit.persister().purgeAll(Offer.class);
    assertThat(unit.rows("SELECT tenant FROM Sale")).containsExactly("theirs");
    assertThat(unit.rows("SELECT name FROM Offer")).containsExactly("archived");
  }
}
