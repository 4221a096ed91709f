package org.testgraph.demo.api;

import jakarta.enterprise.context.RequestScoped;
import jakarta.inject.Inject;
import jakarta.ws.rs.DELETE;
import jakarta.ws.rs.DefaultValue;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.POST;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.PathParam;
import jakarta.ws.rs.Produces;
import jakarta.ws.rs.QueryParam;
import jakarta.ws.rs.core.Context;
import jakarta.ws.rs.core.HttpHeaders;
import jakarta.ws.rs.core.Response;
import jakarta.ws.rs.core.UriInfo;
import java.io.InputStream;
import java.net.URI;
import org.testgraph.Plan;
import org.testgraph.demo.domain.Child;
import org.testgraph.demo.domain.Parent;
import org.testgraph.demo.ejb.ParentService;
import org.testgraph.demo.web.Texts;

/** Parents and their children. */
@Path("")
@Produces(Api.JSON)
@RequestScoped
public class ParentsResource {
  @Inject ParentService parents;
  @Inject Texts texts;

  @POST
  @Path("parents")
  public Response create(InputStream body, @Context HttpHeaders headers) {
    Input input = Input.read(body, headers, texts).withoutId();
    Parent parent =
        parents.create(
            input.text(Parent.class, "name"),
            input.objects("children").stream()
                .map(child -> child.withoutId().text(Child.class, "name"))
                .toList());
    return Response.created(URI.create("parents/" + parent.getId()))
        .entity(Output.parent(parent).toString())
        .build();
  }

  @GET
  @Path("parents")
  public String parents(@Context UriInfo uri) {
    return Output.array(parents.parents(Paging.of(uri)), Output::parent).toString();
  }

  @GET
  @Path("children")
  public String children(@Context UriInfo uri) {
    return Output.array(parents.children(Paging.of(uri)), Output::child).toString();
  }

  @GET
  @Path("parents/{id}")
  public String parent(@PathParam("id") long id) {
    return Output.parent(parents.find(id)).toString();
  }

  @DELETE
  @Path("parents/{id}")
  public String delete(
      @PathParam("id") long id, @QueryParam("via") @DefaultValue("persister") String via) {
    Plan plan =
        switch (via) {
          case "persister" -> parents.delete(id);
          case "hook" -> parents.deleteThroughHook(id);
          default -> throw Problem.inField("via", "must be 'persister' or 'hook'");
        };
    return Output.plan(plan).toString();
  }
}
