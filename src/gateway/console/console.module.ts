import { Module } from '@nestjs/common';
import { ConsoleController } from './console.controller';
import { ConsoleFiles } from './console-files';
import { SignInController } from './sign-in.controller';

@Module({ controllers: [ConsoleController, SignInController], providers: [ConsoleFiles] })
export class ConsoleModule {}
