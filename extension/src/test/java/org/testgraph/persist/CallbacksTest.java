package org.testgraph.persist;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import jakarta.persistence.Entity;
import jakarta.persistence.EntityListeners;
import jakarta.persistence.GeneratedValue;
import jakarta.persistence.Id;
import jakarta.persistence.ManyToOne;
import jakarta.persistence.OneToMany;
import jakarta.persistence.PrePersist;
import jakarta.validation.constraints.NotNull;
import jakarta.validation.constraints.Size;
import java.util.ArrayList;
import java.util.List;
import java.util.UUID;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.testgraph.testing.Unit;

class CallbacksTest {
  @RegisterExtension static final Unit unit = new Unit(CallbacksTest.class).validated();

  public static class Auditor {
    @PrePersist
    void audit(Account account) {
      LogEntry entry = new LogEntry();
      entry.clerk = new Clerk();
      account.log.add(entry);
      account.stamp = "stamped";
    }
  }

  @Entity(name = "Account")
  @EntityListeners(Auditor.class)
  static class Account {
    @Id @GeneratedValue Long id;
    String stamp;

    @OneToMany(mappedBy = "account")
    List<LogEntry> log = new ArrayList<>();

    @ManyToOne(optional = false)
    Clerk manager;
  }

  @Entity(name = "LogEntry")
  static class LogEntry {
    @Id @GeneratedValue Long id;

    @ManyToOne(optional = false)
    Account account;

    @ManyToOne Clerk clerk;
  }

  @Entity(name = "Clerk")
  static class Clerk {
    @Id String id;

    @PrePersist
    void assignId() {
      id = UUID.randomUUID().toString();
    }
  }

  @Entity(name = "Loan")
  static class Loan {
    @Id @GeneratedValue Long id;
    @ManyToOne @NotNull Clerk clerk;

    @Size(max = 3)
    String code;

    transient boolean assignsClerk;

    @PrePersist
    void assignClerk() {
      if (assignsClerk) {
        clerk = new Clerk();
      }
    }
  }

  @Test
  void whatACallbackAddsIsSavedToo() {
    Account account = new Account();
    account.manager = new Clerk();
    unit.persister().persist(account);
    assertThat(unit.rows("SELECT account_id FROM LogEntry WHERE clerk_id IS NOT NULL"))
        .containsExactly("" + account.id);
    assertThat(unit.count("Clerk")).isEqualTo(2);
  }

  @Test
  void aCallbackMaySetARequiredAssociation() {
    Loan loan = new Loan();
    loan.assignsClerk = true;
    unit.persister().persist(loan);
    assertThat(unit.rows("SELECT clerk_id FROM Loan")).containsExactly(loan.clerk.id);
  }

  @Test
  void aRefusalAfterCallbacksPutsTheObjectsBack() {
    Account account = new Account();
    assertThat(unit.refused(() -> unit.persister().persist(account)))
        .hasMessageContaining("Account.manager is required");
    assertThat(account).extracting("id", "stamp", "log").containsExactly(null, null, List.of());
    assertThat(unit.em().contains(account)).isFalse();
  }

  @Test
  void aNullRequiredLinkIsRefusedEvenIfTheValidatorSeesItFirst() {
    assertThat(unit.refused(() -> unit.persister().persist(new Loan())))
        .hasMessageContaining("Loan.clerk is required");
  }

  @Test
  void aConstraintViolationLeavesTheCallAbleToBeTriedAgain() {
    Loan loan = new Loan();
    loan.clerk = new Clerk();
    loan.code = "too long";
    assertThatThrownBy(() -> unit.persister().persist(loan))
        .isInstanceOf(jakarta.validation.ConstraintViolationException.class);
    loan.code = "ok";
    unit.persister().persist(loan);
    assertThat(unit.count("Clerk")).isEqualTo(1);
  }
}
