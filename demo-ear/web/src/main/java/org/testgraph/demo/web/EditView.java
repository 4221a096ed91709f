package org.testgraph.demo.web;

import static java.util.Objects.requireNonNull;

import jakarta.annotation.PostConstruct;
import jakarta.enterprise.context.RequestScoped;
import jakarta.faces.context.FacesContext;
import jakarta.inject.Inject;
import jakarta.inject.Named;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.testgraph.demo.domain.Config;
import org.testgraph.demo.ejb.ConfigService;
import org.testgraph.demo.ejb.NoSuchRowException;
import org.testgraph.demo.ejb.Page;
import org.testgraph.demo.ejb.StaleConfigException;

/** The list of configs, and the draft of the one that is being edited. */
@Named
@RequestScoped
public class EditView {
  @Inject ConfigService service;
  @Inject Texts texts;

  private @Nullable List<Config> configs;
  private @Nullable Draft draft;
  private @Nullable Outcome outcome;
  private boolean stale;

  @PostConstruct
  void readTheForm() {
    draft =
        Draft.sentIn(
                FacesContext.getCurrentInstance()
                    .getExternalContext()
                    .getRequestParameterValuesMap())
            .orElse(null);
  }

  public void edit(long id) {
    act(() -> draft = Draft.of(service.find(id)));
  }

  /** Opens the current version, and shows the text of the stale draft so that none is lost. */
  public void readAgain() {
    Draft unsaved = requireNonNull(draft);
    act(
        () -> {
          draft = Draft.of(service.find(unsaved.getId()));
          outcome =
              Outcome.note(
                  "The editor has the current version. Your unsaved edit was:", unsaved.text());
        });
  }

  public void add() {
    requireNonNull(draft).add();
  }

  public void drop(String key) {
    requireNonNull(draft).drop(key);
  }

  public void close() {
    draft = null;
  }

  public void save() {
    Draft edited = requireNonNull(draft);
    Optional<String> complaint = edited.complaint(texts);
    if (complaint.isPresent()) {
      outcome = Outcome.refused(complaint.get());
      return;
    }
    act(
        () -> {
          Config stored = service.find(edited.getId());
          Config saved = service.update(edited.detached());
          close();
          outcome = Outcome.done(EditSummary.of(stored, saved), Snippets.MERGE);
        });
  }

  private void act(Runnable action) {
    try {
      action.run();
    } catch (NoSuchRowException | StaleConfigException conflict) {
      outcome = Outcome.refused(conflict.getMessage());
      stale = conflict instanceof StaleConfigException;
    }
    configs = null;
  }

  public List<Config> getConfigs() {
    if (configs == null) {
      configs = service.configs(Page.ALL);
    }
    return configs;
  }

  public @Nullable Draft getDraft() {
    return draft;
  }

  public @Nullable Outcome getOutcome() {
    return outcome;
  }

  public boolean isStale() {
    return stale;
  }
}
