import { Module } from '@nestjs/common';
import { FlowTools } from './flow-tools';
import { McpController } from './mcp.controller';
import { ToolCalls } from './tool-calls';

@Module({ controllers: [McpController], providers: [FlowTools, ToolCalls] })
export class McpModule {}
