import { Controller, Get, Req } from '@nestjs/common';
import type { FastifyRequest } from 'fastify';
import { z } from 'zod';
import type { Me } from '../../api/operating';
import { Access } from '../access/access';
import { callerOf } from '../access/caller';
import { ROLES, ROUTE_OF_RIGHT } from '../access/roles';
import { readQuery, Route } from '../http';

const meQuery = z.object({
  flow: z
    .string()
    .optional()
    .describe('The flow that `start` and `pause` are about, if the policy tells flows apart'),
});

const meSchema = z.object({
  accessControl: z.boolean(),
  name: z.string().optional(),
  role: z.enum(ROLES).optional().describe('Absent under a policy'),
  packName: z.string().optional(),
  may: z.array(z.enum(Object.keys(ROUTE_OF_RIGHT))),
});

@Controller('v1/me')
export class MeController {
  constructor(private readonly access: Access) {}

  @Get()
  @Route({
    id: 'access/getMe',
    summary: 'Say who the caller is, and what they may do',
    query: meQuery,
    answers: { 200: ['The caller', meSchema] },
  })
  me(@Req() request: FastifyRequest): Me {
    const { name, role, packName } = callerOf(request) ?? {};
    const may = this.access.rightsOf(request, readQuery(request, meQuery).flow);
    return { accessControl: this.access.isOn, name, role, packName, may };
  }
}
