// The SDK takes a stack trace for every promise that a workflow makes, which is a third of the workflow's time. They
// would tell users nothing: a run's current details say where it is, and its turns report faults with a full trace.
Reflect.deleteProperty(Error, 'stackTraceLimit');
