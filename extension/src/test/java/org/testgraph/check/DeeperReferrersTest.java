package org.testgraph.check;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.tuple;

import jakarta.persistence.CascadeType;
import jakarta.persistence.Column;
import jakarta.persistence.Entity;
import jakarta.persistence.Id;
import jakarta.persistence.Inheritance;
import jakarta.persistence.InheritanceType;
import jakarta.persistence.ManyToOne;
import jakarta.persistence.OneToOne;
import jakarta.persistence.SecondaryTable;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.testgraph.Plan;
import org.testgraph.testing.Unit;

/** The keys that lead to the entity by way of a row that goes with it. */
class DeeperReferrersTest {
  @RegisterExtension static final Unit unit = new Unit(DeeperReferrersTest.class);

  @Entity(name = "Buyer")
  static class Buyer {
    @Id long id;
  }

  @Entity(name = "Sale")
  @SecondaryTable(name = "sale_note")
  static class Sale {
    @Id long id;

    @ManyToOne(optional = false)
    Buyer buyer;

    @Column(table = "sale_note")
    String note;

    @OneToOne(cascade = CascadeType.REMOVE)
    Receipt receipt;
  }

  @Entity(name = "Receipt")
  static class Receipt {
    @Id long id;

    @OneToOne(optional = false)
    Sale corrects;
  }

  @Entity(name = "Login")
  static class Login {
    @Id long id;
  }

  @Entity(name = "Badge")
  @Inheritance(strategy = InheritanceType.JOINED)
  static class Badge {
    @Id long id;

    @OneToOne(optional = false)
    Login login;
  }

  @Entity(name = "GuestBadge")
  static class GuestBadge extends Badge {
    String host;
  }

  /** Returns the condition for the buyer's own sale. */
  private static String referrersOfABuyer() {
    Buyer buyer = unit.persister().create(Buyer.class);
    unit.persister().createReferrers(buyer);
    return " AND s.buyer_id = " + buyer.id;
  }

  @Test
  void aNewRowIsInItsSecondaryTableToo() {
    String ofBuyer = referrersOfABuyer();

    assertThat(unit.count("Sale s, sale_note n WHERE n.id = s.id" + ofBuyer)).isEqualTo(1);
  }

  @Test
  void aTargetThatGoesWithItsOwnerGetsNoLinkBackToThatOwner() {
    String ofBuyer = referrersOfABuyer();

    assertThat(
            unit.count(
                "Sale s, Receipt r WHERE r.id = s.receipt_id AND r.corrects_id <> s.id" + ofBuyer))
        .isEqualTo(1);
    assertThat(unit.count("Sale s, Receipt r WHERE r.corrects_id = s.id" + ofBuyer)).isEqualTo(1);
  }

  @Test
  void aSubclassForWhichAOneToOneHasNoRoomIsReported() {
    Plan plan = unit.persister().createReferrers(unit.persister().create(Login.class));

    assertThat(unit.count("Badge")).isEqualTo(1);
    assertThat(plan.blockers())
        .extracting(Plan.Blocker::entityType, Plan.Blocker::via)
        .containsExactly(tuple(GuestBadge.class, "Badge.login"));
  }

  @Test
  void aOneToOneWhoseRowHasEveryKeyIsNotReported() {
    Login login = unit.persister().create(Login.class);
    unit.persister().reusing(login).create(GuestBadge.class);

    assertThat(unit.persister().createReferrers(login).blockers()).isEmpty();
  }
}
