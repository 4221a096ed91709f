package org.testgraph.demo.web;

import static java.util.Objects.requireNonNull;

import jakarta.annotation.PostConstruct;
import jakarta.faces.view.ViewScoped;
import jakarta.inject.Inject;
import jakarta.inject.Named;
import java.io.Serializable;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.testgraph.demo.domain.Config;
import org.testgraph.demo.domain.Email;
import org.testgraph.demo.ejb.ConfigService;
import org.testgraph.demo.ejb.NoSuchRowException;
import org.testgraph.demo.ejb.Page;
import org.testgraph.demo.ejb.StaleConfigException;

/** The list of configs, and the detached one that is being edited. */
@Named
@ViewScoped
public class EditView implements Serializable {
  private static final long serialVersionUID = 1L;

  @Inject ConfigService service;
  @Inject Texts texts;

  private List<Config> configs = List.of();
  private @Nullable Config edited;
  private @Nullable Outcome outcome;
  private int dropped;

  @PostConstruct
  public void reset() {
    configs = service.configs(Page.FIRST);
    edited = null;
    outcome = null;
    dropped = 0;
  }

  public void edit(Config config) {
    act(
        () -> {
          reset();
          edited = service.find(requireNonNull(config.getId()));
        });
  }

  public void add() {
    outcome = null;
    requireNonNull(edited).getEmails().add(new Email(""));
  }

  public void drop(Email email) {
    outcome = null;
    if (requireNonNull(edited).getEmails().remove(email) && email.getId() != null) {
      dropped++;
    }
  }

  public void save() {
    Config config = requireNonNull(edited);
    for (Email email : config.getEmails()) {
      email.setAddress(Texts.trim(Objects.requireNonNullElse(email.getAddress(), "")));
      Optional<String> complaint = texts.complaint(Email.class, "address", email.getAddress());
      if (complaint.isPresent()) {
        outcome =
            Outcome.refused(
                "Address " + (config.getEmails().indexOf(email) + 1) + " " + complaint.get() + ".");
        return;
      }
    }
    String changes =
        Outcome.count(dropped, "Email", "Emails")
            + " deleted and "
            + config.getEmails().stream().filter(email -> email.getId() == null).count()
            + " inserted";
    act(
        () -> {
          Config saved = service.update(config);
          reset();
          outcome =
              Outcome.done(
                  "Saved "
                      + saved.getName()
                      + " as version "
                      + saved.getVersion()
                      + ", with "
                      + changes
                      + ".",
                  Snippets.MERGE);
        });
  }

  private void act(Runnable action) {
    try {
      action.run();
    } catch (NoSuchRowException | StaleConfigException conflict) {
      outcome = Outcome.refused(conflict.getMessage());
    }
  }

  public List<Config> getConfigs() {
    return configs;
  }

  public @Nullable Config getEdited() {
    return edited;
  }

  public @Nullable Outcome getOutcome() {
    return outcome;
  }
}
