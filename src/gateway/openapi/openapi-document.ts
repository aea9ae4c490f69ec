import { type INestApplication, Inject, Injectable } from '@nestjs/common';
import { DocumentBuilder, SwaggerModule } from '@nestjs/swagger';
import type { Settings } from '../../settings';
import { openApiSchema, problemSchema, toYaml } from '../http';
import { SETTINGS } from '../parts.module';
import { flowSchemas } from './flow-schemas';

const DESCRIPTION =
  'Bodies are JSON under any Content-Type, or YAML under a YAML type. `Accept: application/yaml` gets YAML. ' +
  'Any route may answer 401 under access control, 403 to a token without the right or a page of another site, 413 to a body that is too ' +
  'large, and 503 while the database is unavailable.';

@Injectable()
export class OpenApiDocument {
  private app: INestApplication | undefined;
  private written: string | undefined;

  constructor(@Inject(SETTINGS) private readonly settings: Settings) {}

  describe(app: INestApplication): void {
    this.app = app;
  }

  /** Made on the first request, to keep it out of the start. */
  get yaml(): string {
    if (!this.app) throw new Error('The OpenAPI document was given no application.');
    return (this.written ??= toYaml(createDocument(this.app, this.settings.publicUrl ?? '/')));
  }
}

function createDocument(app: INestApplication, server: string): object {
  const head = new DocumentBuilder()
    .setOpenAPIVersion('3.1.0')
    .setTitle('Catchflow')
    .setDescription(DESCRIPTION)
    .setVersion('v1')
    .addServer(server)
    .addBearerAuth({ type: 'http', bearerFormat: 'The API token, a named token or an ID token' }, 'token')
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
