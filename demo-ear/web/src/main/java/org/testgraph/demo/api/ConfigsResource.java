package org.testgraph.demo.api;

import static java.util.Objects.requireNonNull;

import jakarta.enterprise.context.RequestScoped;
import jakarta.inject.Inject;
import jakarta.ws.rs.DELETE;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.POST;
import jakarta.ws.rs.PUT;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.PathParam;
import jakarta.ws.rs.Produces;
import jakarta.ws.rs.core.Context;
import jakarta.ws.rs.core.HttpHeaders;
import jakarta.ws.rs.core.Response;
import jakarta.ws.rs.core.UriInfo;
import java.io.InputStream;
import java.net.URI;
import java.util.Objects;
import org.testgraph.demo.domain.Config;
import org.testgraph.demo.domain.Email;
import org.testgraph.demo.ejb.ConfigService;
import org.testgraph.demo.web.Texts;

/** Configs and their emails. */
@Path("")
@Produces(Api.JSON)
@RequestScoped
public class ConfigsResource {
  @Inject ConfigService configs;
  @Inject Texts texts;

  @POST
  @Path("configs")
  public Response create(InputStream body, @Context HttpHeaders headers) {
    Input input = Input.read(body, headers, texts).withoutId();
    Config config =
        configs.create(
            input.text(Config.class, "name"),
            input.objects("emails").stream()
                .map(email -> email.withoutId().text(Email.class, "address"))
                .toList());
    return Response.created(URI.create("configs/" + config.getId()))
        .entity(Output.config(config).toString())
        .build();
  }

  @PUT
  @Path("configs/{id}")
  public String update(@PathParam("id") long id, InputStream body, @Context HttpHeaders headers) {
    Input input = Input.read(body, headers, texts);
    if (!Objects.requireNonNullElse(input.number("id"), id).equals(id)) {
      throw input.problem("id", "must be the id in the address, or be left out");
    }
    Config edited =
        new Config(
            id,
            requireNonNull(input.require("version").number("version")),
            input.text(Config.class, "name"));
    // Required, so that a forgotten list does not delete every email.
    for (Input email : input.require("emails").objects("emails")) {
      edited.getEmails().add(new Email(email.number("id"), email.text(Email.class, "address")));
    }
    return Output.config(configs.update(edited)).toString();
  }

  @GET
  @Path("configs")
  public String configs(@Context UriInfo uri) {
    return Output.array(configs.configs(Paging.of(uri)), Output::config).toString();
  }

  @GET
  @Path("emails")
  public String emails(@Context UriInfo uri) {
    return Output.array(configs.emails(Paging.of(uri)), Output::email).toString();
  }

  @GET
  @Path("configs/{id}")
  public String config(@PathParam("id") long id) {
    return Output.config(configs.find(id)).toString();
  }

  @DELETE
  @Path("configs/{id}")
  public String delete(@PathParam("id") long id) {
    return Output.plan(configs.delete(id)).toString();
  }
}
