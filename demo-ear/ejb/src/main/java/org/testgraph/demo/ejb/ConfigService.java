package org.testgraph.demo.ejb;

import static java.util.Objects.requireNonNull;

import jakarta.ejb.Stateless;
import jakarta.inject.Inject;
import jakarta.persistence.EntityManager;
import jakarta.persistence.OptimisticLockException;
import jakarta.persistence.PersistenceContext;
import java.util.HashSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.testgraph.EntityPersister;
import org.testgraph.Plan;
import org.testgraph.TestGraph;
import org.testgraph.demo.domain.Config;
import org.testgraph.demo.domain.Email;

/** Saves, edits and deletes configs together with their emails. */
@Stateless
public class ConfigService {
  @Inject @TestGraph EntityPersister persister;
  @PersistenceContext EntityManager em;

  public Config create(String name, List<String> addresses) {
    Config config = new Config(name);
    addresses.forEach(address -> config.getEmails().add(new Email(address)));
    return persister.persist(config);
  }

  /** The config with its emails loaded, so that it can be edited while it is detached. */
  public Config find(long id) {
    return withEmails(NoSuchRowException.findOrThrow(em, Config.class, id));
  }

  /** Hibernate loads nothing once the transaction has ended. */
  private static Config withEmails(Config config) {
    config.getEmails().forEach(email -> {});
    return config;
  }

  public List<Config> configs(Page page) {
    return page.of(em, Config.class).stream().map(ConfigService::withEmails).toList();
  }

  public List<Email> emails(Page page) {
    return page.of(em, Email.class);
  }

  /** Saves an edited config. The emails that it no longer lists are deleted. */
  public Config update(Config edited) {
    Config stored = lock(requireNonNull(edited.getId()));
    // Before the ids: the other editor may have deleted an email that this one still lists.
    if (!Objects.equals(stored.getVersion(), edited.getVersion())) {
      throw new StaleConfigException();
    }
    Set<@Nullable Long> own =
        stored.getEmails().stream()
            .map(Email::getId)
            .collect(Collectors.toCollection(HashSet::new));
    for (int i = 0; i < edited.getEmails().size(); i++) {
      Long id = edited.getEmails().get(i).getId();
      if (id != null && !own.remove(id)) {
        throw new ForeignEmailException(i);
      }
    }
    try {
      return persister.merge(edited);
    } catch (OptimisticLockException e) {
      throw new StaleConfigException();
    }
  }

  public Plan delete(long id) {
    return persister.remove(lock(id));
  }

  /** The writers of one config take turns, and each sees what the one before has left. */
  private Config lock(long id) {
    return NoSuchRowException.lockOrThrow(em, Config.class, id);
  }
}
