package org.testgraph.hibernate;

import static org.assertj.core.api.Assertions.assertThat;

import jakarta.persistence.Entity;
import jakarta.persistence.Id;
import jakarta.persistence.ManyToOne;
import jakarta.persistence.Version;
import org.hibernate.annotations.Type;
import org.hibernate.engine.spi.SharedSessionContractImplementor;
import org.hibernate.usertype.UserVersionType;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.testgraph.testing.Unit;

/** A version that is a number, but that its own type does not raise by one. */
class OwnVersionTypeTest {
  @RegisterExtension static final Unit unit = new Unit(OwnVersionTypeTest.class);

  public static class InTens extends OwnTypes.ShiftedText implements UserVersionType<Long> {
    @Override
    public Long seed(SharedSessionContractImplementor session) {
      return 0L;
    }

    @Override
    public Long next(Long version, SharedSessionContractImplementor session) {
      return version + 10;
    }

    @Override
    public int compare(Long one, Long other) {
      return one.compareTo(other);
    }
  }

  @Entity(name = "Clerk")
  static class Clerk {
    @Id long id;
  }

  @Entity(name = "Memo")
  static class Memo {
    @Id long id;
    @ManyToOne Clerk clerk;

    @Version
    @Type(InTens.class)
    Long version;
  }

  @Test
  void anUnlinkLeavesItToItsType() {
    unit.sql(
        "INSERT INTO Clerk (id) VALUES (1)",
        "INSERT INTO Memo (id, clerk_id, version) VALUES (1, 1, '11')");

    unit.persister().remove(unit.em().find(Clerk.class, 1L));

    assertThat(unit.rows("SELECT clerk_id, version FROM Memo")).containsExactly("null 21");
  }
}
