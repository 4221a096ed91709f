// Takes out of japicmp's findings what is no break for a program that uses the public API.
import japicmp.model.AbstractModifier
import japicmp.model.JApiChangeStatus

jApiClasses.removeIf { it.fullyQualifiedName.startsWith('org.testgraph.internal.') }

jApiClasses.each { type ->
  // japicmp counts a default method as a break, and as an abstract one where it overrides a new one.
  type.methods
      .findAll { it.changeStatus == JApiChangeStatus.NEW }
      .findAll { it.abstractModifier.newModifier.get() == AbstractModifier.NON_ABSTRACT }
      .each { method ->
        method.compatibilityChanges.removeIf {
          it.type.name() in ['METHOD_NEW_DEFAULT', 'METHOD_ADDED_TO_INTERFACE']
        }
      }

  // An internal superclass, as PreRemoveHook has, may be renamed or reworked.
  if (type.superclass.oldSuperclassName.orElse('').startsWith('org.testgraph.internal.')) {
    type.superclass.compatibilityChanges.clear()
    type.compatibilityChanges.removeIf { it.type.name().contains('SUPERCLASS') }
  }
}

return jApiClasses
