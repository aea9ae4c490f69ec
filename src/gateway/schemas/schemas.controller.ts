import { Controller, Get } from '@nestjs/common';
import { z } from 'zod';
import { SCHEMAS } from '../../flow-tests/schemas';
import { type ResponseBody, Route } from '../http';

const answers = { 200: ['A JSON Schema, draft 7', z.looseObject({})] as [string, z.ZodType] };

@Controller('v1/schemas')
export class SchemasController {
  @Get('flow')
  @Route({ id: 'info/flowSchema', summary: 'Get the schema of a flow file, for editors', answers })
  flow(): ResponseBody {
    return SCHEMAS.flow();
  }

  @Get('flow-test')
  @Route({ id: 'info/flowTestSchema', summary: 'Get the schema of a test file, for editors', answers })
  flowTest(): ResponseBody {
    return SCHEMAS['flow-test']();
  }

  @Get('packs')
  @Route({ id: 'info/packsSchema', summary: 'Get the schema of a packs file, for editors', answers })
  async packs(): Promise<ResponseBody> {
    return (await import('../../packs/file/schema.js')).packsFileSchema();
  }
}
