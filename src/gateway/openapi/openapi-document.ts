import { type INestApplication, Injectable } from '@nestjs/common';
import { DocumentBuilder, getSchemaPath, type SchemaObject, SwaggerModule } from '@nestjs/swagger';
import { flowJsonSchema } from '../../language';
import { openApiSchema, problemSchema, toYaml } from '../http';

const DESCRIPTION =
  'Bodies are JSON under any Content-Type, or YAML under a YAML type. `Accept: application/yaml` gets YAML. ' +
  'Any route may answer 401 under access control, 403 to a page of another site, 413 to a body that is too ' +
  'large, and 503 while the database is unavailable.';

@Injectable()
export class OpenApiDocument {
  private app: INestApplication | undefined;
  private written: string | undefined;

  describe(app: INestApplication): void {
    this.app = app;
  }

  /** Made on the first request, to keep it out of the start. */
  get yaml(): string {
    if (!this.app) throw new Error('The OpenAPI document was given no application.');
    return (this.written ??= toYaml(createDocument(this.app)));
  }
}

function createDocument(app: INestApplication): object {
  const head = new DocumentBuilder()
    .setOpenAPIVersion('3.1.0')
    .setTitle('Catchflow')
    .setDescription(DESCRIPTION)
    .setVersion('v1')
    .addBearerAuth({ type: 'http', bearerFormat: 'The API token, or an ID token' }, 'token')
    // Whether a route needs it depends on the server's settings.
    .addSecurityRequirements({})
    .addSecurityRequirements('token')
    .build();
  const schemas = { Problem: openApiSchema(problemSchema), ...flowSchemas() };
  return SwaggerModule.createDocument(
    app,
    { ...head, components: { ...head.components, schemas } },
    { autoTagControllers: false },
  );
}

/** The flow's JSON Schema, with its definitions moved to where OpenAPI keeps them. */
function flowSchemas(): Record<string, SchemaObject> {
  const moved = JSON.stringify(flowJsonSchema()).replaceAll('"#/definitions/', `"${getSchemaPath('')}`);
  const { $schema, definitions, ...flow } = JSON.parse(moved) as {
    $schema: string;
    definitions: Record<string, SchemaObject>;
  };
  return { Flow: flow, ...definitions };
}
